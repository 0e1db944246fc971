# One image for every service. docs/admins.md says how to use it.
FROM python:3.11-slim-bookworm AS build
# PyPI's torch brings CUDA, and gigabytes with it. Name an index of CPU builds to do without.
ARG TORCH_INDEX_URL=""
ENV PIP_NO_CACHE_DIR=1 PATH=/opt/refmine/bin:$PATH
# Some of the train extra's packages come as source on some processors.
RUN apt-get update && apt-get install --yes --no-install-recommends g++ \
    && rm -rf /var/lib/apt/lists/*
RUN python -m venv /opt/refmine \
    && pip install ${TORCH_INDEX_URL:+--index-url "$TORCH_INDEX_URL"} torch==2.13.0
COPY . /source
RUN pip install "/source[train]"

FROM python:3.11-slim-bookworm
RUN apt-get update && apt-get install --yes --no-install-recommends tesseract-ocr \
        tesseract-ocr-spa tesseract-ocr-por tesseract-ocr-fra tesseract-ocr-deu \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/refmine /opt/refmine
RUN useradd --create-home --uid 10001 refmine \
    && install --directory --owner refmine --mode 700 /data
ENV PATH=/opt/refmine/bin:$PATH PYTHONUNBUFFERED=1 REFMINE_DATA_DIR=/data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["refmine", "serve", "--host=0.0.0.0", "--port=8000"]
