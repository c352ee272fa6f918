FROM gcr.io/oss-fuzz-base/base-builder
RUN apt-get update && apt-get install -y --no-install-recommends make libcjson-dev zip
COPY . $SRC/kmpcheck
COPY .clusterfuzzlite/build.sh $SRC/
WORKDIR $SRC/kmpcheck
