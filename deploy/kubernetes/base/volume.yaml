apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: phipack-data
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 2Gi
