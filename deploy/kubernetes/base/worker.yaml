# A Deployment restarts a worker that exits, so after the run these wait. Scale them to 0 then.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: phipack-worker
spec:
  # No `replicas`, so that applying again does not undo `kubectl scale`. It begins with one.
  selector:
    matchLabels:
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/component: worker
    spec:
      # Within the notice that spot nodes get. A worker hands its work back in a few seconds.
      terminationGracePeriodSeconds: 15
      tolerations:
        - {key: cloud.google.com/gke-spot, operator: Exists, effect: NoSchedule}
        - {key: kubernetes.azure.com/scalesetpriority, operator: Exists, effect: NoSchedule}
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
        - name: worker
          image: phipack
          args: [worker]
          env:
            - name: COORDINATOR_HOST
              value: phipack-coordinator
            - name: PHIPACK_COORDINATOR
              value: http://$(COORDINATOR_HOST):7411
            - name: PHIPACK_THREADS
              valueFrom:
                resourceFieldRef: {resource: limits.cpu, divisor: "1"}
            - name: PHIPACK_HEALTH
              value: 0.0.0.0:7412
            - name: PHIPACK_TOKEN_FILE
              value: /token/token
            - name: PHIPACK_LOG_FORMAT
              value: json
          ports:
            - name: http
              containerPort: 7412
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 20
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            requests: {cpu: "2", memory: 512Mi}
            limits: {cpu: "2", memory: 2Gi}
          terminationMessagePolicy: FallbackToLogsOnError
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: token, mountPath: /token, readOnly: true}
      volumes:
        - name: token
          secret:
            secretName: phipack-token
            defaultMode: 0440
