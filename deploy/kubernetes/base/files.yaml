# `manage fetch` gives this a pod, on the coordinator's node if there is one, to copy the runs'
# folders out. phipack's own image has no shell and no tar.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: phipack-files
  labels:
    app.kubernetes.io/component: files
spec:
  replicas: 0
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app.kubernetes.io/component: files
  template:
    metadata:
      labels:
        app.kubernetes.io/component: files
    spec:
      terminationGracePeriodSeconds: 1
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: files
          image: busybox:1.37
          command: [sleep, "2147483647"]
          resources:
            requests: {cpu: 100m, memory: 64Mi}
            limits: {cpu: 200m, memory: 128Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data, readOnly: true}
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: phipack-data
