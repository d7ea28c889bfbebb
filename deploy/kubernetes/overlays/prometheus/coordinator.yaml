apiVersion: batch/v1
kind: Job
metadata:
  name: phipack-coordinator
spec:
  template:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "7412"
        prometheus.io/path: /metrics
