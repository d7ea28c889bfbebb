apiVersion: batch/v1
kind: Job
metadata:
  name: phipack-coordinator
spec:
  template:
    spec:
      initContainers:
        - name: upload
          image: busybox:1.37
          command:
            - sh
            - -c
            - |
              trap 'exit 1' TERM
              mkdir -p /data/uploads && cd /data/uploads || exit
              find . -name '*.json' ! -name "$INSTANCE.json" -exec rm {} +
              until [ -f "$INSTANCE.json" ]; do sleep 1; done
          env:
            - {name: INSTANCE, value: phipack-instance}
          resources:
            requests: {cpu: 100m, memory: 64Mi}
            limits: {cpu: 200m, memory: 128Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
      containers:
        - name: coordinator
          env:
            - {name: INSTANCE, value: phipack-instance}
          volumeMounts:
            - {mountPath: /instance, $patch: delete}
      volumes:
        - {name: instance, $patch: delete}
