# The untagged image is Ubuntu 20.04, whose cJSON lacks cJSON_ParseWithLengthOpts. The tag must
# equal base_os_version in project.yaml.
FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && apt-get install -y --no-install-recommends make libcjson-dev zip
COPY . $SRC/kmpcheck
COPY .clusterfuzzlite/build.sh $SRC/
WORKDIR $SRC/kmpcheck
