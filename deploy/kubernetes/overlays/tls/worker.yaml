apiVersion: batch/v1
kind: Job
metadata:
  name: phipack-worker
spec:
  template:
    spec:
      containers:
        - name: worker
          env:
            # Named again so that it stays ahead of the variable that uses it.
            - name: COORDINATOR_HOST
            - name: PHIPACK_COORDINATOR
              value: https://$(COORDINATOR_HOST):7411
            - name: PHIPACK_TLS_CA
              value: /tls/ca.crt
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
      volumes:
        - name: tls
          secret:
            secretName: phipack-tls
            # Workers never see the key.
            items:
              - {key: ca.crt, path: ca.crt}
