apiVersion: batch/v1
kind: Job
metadata:
  name: phipack-worker
spec:
  template:
    spec:
      priorityClassName: phipack-worker
