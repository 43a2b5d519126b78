"""What answers a request: the guard, the login, the shell and the routes."""
