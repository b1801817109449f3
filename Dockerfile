FROM python:3.13-slim-trixie
# Reports use the fonts for names in scripts other than Latin, Greek and Cyrillic.
# tzdata-legacy has zone names such as US/Eastern.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fonts-noto-cjk fonts-noto-core fonts-tlwg-loma-ttf tzdata-legacy \
    && rm -r /var/lib/apt/lists/*
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -r /source \
    && useradd --create-home parley \
    && install --directory --owner parley --mode 700 /data
USER parley
ENV PARLEY_DATA_DIR=/data PARLEY_HOST=0.0.0.0 PARLEY_PORT=8000 PYTHONUNBUFFERED=1
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["parley", "serve"]
