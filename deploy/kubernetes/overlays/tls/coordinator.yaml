apiVersion: batch/v1
kind: Job
metadata:
  name: phipack-coordinator
spec:
  template:
    spec:
      containers:
        - name: coordinator
          env:
            - name: PHIPACK_TLS_CERT
              value: /tls/tls.crt
            - name: PHIPACK_TLS_KEY
              value: /tls/tls.key
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
      volumes:
        - name: tls
          secret:
            secretName: phipack-tls
            defaultMode: 0440
