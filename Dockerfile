FROM python:3.13-slim AS build
WORKDIR /source
RUN python -m venv /opt/polar
COPY requirements.txt .
RUN /opt/polar/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/polar/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13-slim
COPY --from=build /opt/polar /opt/polar
RUN useradd --system --uid 10001 polar
RUN install --directory --owner 10001 /data
USER 10001
# Replicas share the cores, so threads within one sum would only compete.
ENV PATH=/opt/polar/bin:$PATH POLAR_HOME=/data PYTHONUNBUFFERED=1 OPENBLAS_NUM_THREADS=1
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-m", "polar.components.health", "8050"]
CMD ["gunicorn", "--config=python:polar.components.replica", "--bind=0.0.0.0:8050"]
