FROM python:3.13-slim AS build
WORKDIR /source
RUN python -m venv /opt/polar
COPY requirements.txt .
RUN /opt/polar/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/polar/bin/pip install --no-cache-dir --no-deps .

FROM python:3.13-slim
COPY --from=build /opt/polar /opt/polar
RUN useradd --system --uid 10001 polar && install --directory --owner polar /data
USER polar
ENV PATH=/opt/polar/bin:$PATH POLAR_HOME=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-m", "polar.components.health", "8050"]
# One process, since it holds the prepared fronts and the uploads that await their preview.
CMD ["gunicorn", "polar.components.wsgi:server", "--bind=0.0.0.0:8050", "--workers=1", "--threads=8", "--no-control-socket"]
