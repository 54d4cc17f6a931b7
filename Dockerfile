FROM python:3.11-slim AS build
WORKDIR /src
COPY requirements.txt requirements-dev.txt ./
RUN python -m venv --without-pip /opt/rmtcov \
    && pip --python /opt/rmtcov/bin/python install --no-cache-dir -r requirements.txt
COPY . .
# Redis and Dask stay unused until their variables are set.
RUN pip --python /opt/rmtcov/bin/python install --no-cache-dir -c requirements-dev.txt ".[redis,dask,formats]" \
    && find /opt/rmtcov -type d -name tests -prune -exec rm -r {} +
# Compiles the solver for this processor, beside its source. On another it compiles again, into /data.
RUN /opt/rmtcov/bin/python -P -m rmtcov.service.precompile

FROM python:3.11-slim
COPY --from=build /opt/rmtcov /opt/rmtcov
RUN useradd --uid 10001 --home-dir /data --no-create-home rmtcov \
    && install -d -o rmtcov -g rmtcov -m 700 /data
# Everything that is written goes to /data, so the rest can be read-only.
ENV PATH=/opt/rmtcov/bin:$PATH \
    HOME=/data \
    TMPDIR=/data \
    NUMBA_CACHE_DIR=/data/numba \
    RMTCOV_CACHE_DIR=/data/cache \
    RMTCOV_HOST=0.0.0.0 \
    OPENBLAS_NUM_THREADS=1 \
    PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8050
HEALTHCHECK --interval=15s --timeout=10s --start-period=5m \
    CMD ["python", "-c", "import http.client, os; p = os.environ.get('RMTCOV_PORT', ''); c = http.client.HTTPConnection('127.0.0.1', p if p.isdecimal() else 8050); c.request('GET', '/healthz'); assert c.getresponse().read() == b'OK'"]
# This runs gunicorn, with threaded workers.
CMD ["rmtcov", "serve"]
