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
            - trap 'exit 1' TERM; until [ -f /data/instance.json ]; do sleep 1; done
          resources:
            requests: {cpu: 10m, memory: 16Mi}
            limits: {memory: 128Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
      containers:
        - name: coordinator
          volumeMounts:
            - {mountPath: /instance, $patch: delete}
      volumes:
        - {name: instance, $patch: delete}
