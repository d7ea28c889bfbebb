apiVersion: batch/v1
kind: Job
metadata:
  name: phipack-coordinator
  labels:
    app.kubernetes.io/component: coordinator
spec:
  parallelism: 1
  # A pod on a silent node may still write to the volume, so the next waits until it is known to
  # have ended.
  podReplacementPolicy: Failed
  backoffLimit: 200
  # A Job doubles its wait at each pod that an index loses, even at one that it is told to ignore.
  # A fresh index begins without a wait.
  completionMode: Indexed
  completions: 1000
  backoffLimitPerIndex: 3
  successPolicy:
    rules:
      - succeededCount: 1
  podFailurePolicy:
    rules:
      # After an eviction or a preemption, the next pod resumes from the volume at once.
      - action: FailIndex
        onPodConditions:
          - type: DisruptionTarget
            status: "True"
      - action: FailIndex
        onExitCodes:
          containerName: coordinator
          operator: In
          values: [75]
      # Bad input, a full disk and a want of workers do not get better by trying again.
      - action: FailJob
        onExitCodes:
          containerName: coordinator
          operator: In
          values: [1, 2]
  template:
    metadata:
      labels:
        app.kubernetes.io/component: coordinator
    spec:
      restartPolicy: Never
      terminationGracePeriodSeconds: 30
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
        - name: coordinator
          image: phipack
          args:
            - coordinator
            - /instance/instance.json
            - --out=/data/run
            # Another instance, seed or method begins a new run, and the old one is kept.
            - --shelve
            # With exit 0, an evicted pod would complete the Job.
            - --interrupted-exit-code=75
          envFrom:
            - configMapRef:
                name: phipack-settings
          env:
            - name: PHIPACK_LISTEN
              value: "[::]:7411"
            - name: PHIPACK_HTTP
              value: "[::]:7412"
            - name: PHIPACK_TOKEN_FILE
              value: /token/token
            - name: PHIPACK_LOG_FORMAT
              value: json
          ports:
            - name: grpc
              containerPort: 7411
            - name: http
              containerPort: 7412
          # Kubernetes' gRPC probes speak no TLS, so all probes use the HTTP port.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 20
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {cpu: "2", memory: 4Gi}
          terminationMessagePolicy: FallbackToLogsOnError
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: instance, mountPath: /instance, readOnly: true}
            - {name: token, mountPath: /token, readOnly: true}
      volumes:
        - name: data
          persistentVolumeClaim:
            claimName: phipack-data
        - name: instance
          configMap:
            name: phipack-instance
        - name: token
          secret:
            secretName: phipack-token
            defaultMode: 0440
