"""The Celery worker. What it runs, and why, is in `services/jobs.py`."""
