# The build's folder holds a static parlay and ca-certificates.crt. See docs/operations.md.

# An image without a shell gets an empty folder by copying one.
FROM scratch AS empty
WORKDIR /empty

FROM scratch
COPY parlay /usr/local/bin/
COPY ca-certificates.crt /etc/ssl/certs/
# A new volume takes its owner from this folder.
COPY --from=empty --chown=65532:65532 /empty /data

# Temporary files go into the volume too, so that nothing else has to be writable.
ENV PATH=/usr/local/bin PARLAY_DATA=/data TMPDIR=/data
USER 65532:65532
VOLUME /data
ENTRYPOINT ["parlay"]
CMD ["serve"]
