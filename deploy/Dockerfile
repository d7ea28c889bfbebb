# From the repository's root:  docker build -f deploy/Dockerfile -t phipack .
# The build image needs Rust and a C compiler. The run image needs libgcc and a glibc that is no
# older than the build image's.
ARG BUILD_IMAGE=rust:1-slim-bookworm
ARG RUN_IMAGE=gcr.io/distroless/cc-debian12

FROM ${BUILD_IMAGE} AS build
LABEL phipack.stage=build
ARG PROFILE=release
WORKDIR /src
COPY . .
RUN CARGO_PROFILE_RELEASE_STRIP=true \
    cargo install --locked --profile "$PROFILE" --path . --root /built \
    && mkdir /built/data \
    && rm -rf target

FROM ${RUN_IMAGE}
LABEL org.opencontainers.image.title="phipack" \
      org.opencontainers.image.licenses="MIT OR Apache-2.0"
COPY --from=build /built/bin/phipack /usr/local/bin/phipack
COPY LICENSE-APACHE LICENSE-MIT /usr/share/doc/phipack/
# A new Docker volume on /data takes this owner. Nothing else is ever written to.
COPY --from=build --chown=65532:65532 /built/data /data
USER 65532:65532
WORKDIR /data
EXPOSE 7411 7412
ENTRYPOINT ["/usr/local/bin/phipack"]
CMD ["--help"]
