FROM python:3.13-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/pitstop \
    && /opt/pitstop/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.13-slim-bookworm
COPY --from=build /opt/pitstop /opt/pitstop
RUN useradd --uid 10001 --no-log-init --home-dir /data pitstop \
    && install --directory --owner pitstop /data
ENV PATH="/opt/pitstop/bin:$PATH" \
    PITSTOP_HOST=0.0.0.0 \
    PITSTOP_DATA_DIR=/data
USER 10001
WORKDIR /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import os, http.client as h; c = h.HTTPConnection('127.0.0.1', int(os.environ.get('PITSTOP_PORT', 8000)), timeout=4); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
ENTRYPOINT ["pitstop"]
CMD ["serve"]
