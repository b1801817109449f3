FROM python:3.13-slim
COPY . /source
RUN pip install --no-cache-dir /source \
    && rm -r /source \
    && useradd --create-home parley \
    && install --directory --owner parley /data
USER parley
ENV PARLEY_DATA_DIR=/data PARLEY_HOST=0.0.0.0 PARLEY_PORT=8000 PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
CMD ["parley", "serve"]
