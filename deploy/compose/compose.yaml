# One run on one machine. Copy this folder, add `instance.json` and a file `.env` with PHIPACK_TOKEN,
# and run `docker compose up --scale worker=N` there. See docs/deploy.md.
x-phipack: &phipack
  image: ${PHIPACK_IMAGE:-phipack}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  coordinator:
    <<: *phipack
    command: [coordinator, /instance.json, --out=/data/run]
    environment:
      PHIPACK_TOKEN: ${PHIPACK_TOKEN:?set PHIPACK_TOKEN in .env}
      PHIPACK_LISTEN: 0.0.0.0:7411
      PHIPACK_HTTP: 0.0.0.0:7412
      # These are passed on when .env or the shell sets them.
      PHIPACK_TIME:
      PHIPACK_EVALUATIONS:
      PHIPACK_TARGET:
      PHIPACK_SEED:
      PHIPACK_METHOD:
      PHIPACK_SEARCHES:
      PHIPACK_LINGER:
    volumes:
      - {type: bind, source: ./instance.json, target: /instance.json, read_only: true}
      - {type: volume, source: data, target: /data}
    ports:
      - 127.0.0.1:${PHIPACK_HTTP_PORT-7412}:7412
    networks: [default, workers]
    restart: on-failure:3

  worker:
    <<: *phipack
    command: [worker, --exit-when-done, --give-up-after=2m]
    environment:
      PHIPACK_TOKEN: ${PHIPACK_TOKEN:?set PHIPACK_TOKEN in .env}
      PHIPACK_COORDINATOR: http://coordinator:7411
      PHIPACK_THREADS: ${PHIPACK_THREADS:-1}
    networks: [workers]
    depends_on: [coordinator]

networks:
  workers:
    internal: true

volumes:
  data:
