FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/daynight && /opt/daynight/bin/pip install --no-cache-dir --only-binary :all: --constraint constraints.txt .

FROM python:3.11-slim-bookworm
# rasterio's wheel leaves libexpat to the system. The fonts are for names in other scripts, in a PDF.
RUN apt-get update && apt-get install -y --no-install-recommends libexpat1 fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home daynight && install -d -o daynight /home/daynight/.cache
COPY --from=build /opt/daynight /opt/daynight
ENV PATH=/opt/daynight/bin:$PATH
USER daynight
WORKDIR /home/daynight
EXPOSE 8000
# Not urllib, which would go by way of any HTTP_PROXY that Docker passes in.
HEALTHCHECK --start-period=60s --timeout=15s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1:8000'); c.request('GET', '/health'); assert c.getresponse().status == 200"]
CMD ["daynight", "serve", "--host", "0.0.0.0", "--port", "8000"]
