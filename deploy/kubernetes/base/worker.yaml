# A Job, so that the workers end with the run. `replicas` in the kustomization sets their number.
apiVersion: batch/v1
kind: Job
metadata:
  name: phipack-worker
  labels:
    app.kubernetes.io/component: worker
spec:
  parallelism: 1
  # There is no podFailurePolicy, since a Job with one never replaces a pod whose node is silent.
  # A Job doubles its wait at each pod that an index loses, so an index is left for a fresh one
  # after waits of 10, 20 and 40 s. All indexes together give 10,000 pods.
  completionMode: Indexed
  completions: 2500
  backoffLimitPerIndex: 3
  # Once one worker has heard that the run is over, the rest go too, even those that never started.
  successPolicy:
    rules:
      - succeededCount: 1
  template:
    metadata:
      labels:
        app.kubernetes.io/component: worker
    spec:
      restartPolicy: Never
      # Within the notice that spot nodes get. A worker hands its work back in a few seconds.
      terminationGracePeriodSeconds: 15
      # A worker gets a node only while a coordinator has one, anywhere in the cluster. So those that
      # replace the workers of a failed run take no CPUs.
      affinity:
        podAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/os
              labelSelector:
                matchLabels:
                  app.kubernetes.io/component: coordinator
      tolerations:
        # The default is to wait five minutes for a lost node, and a worker holds nothing worth that.
        - {key: node.kubernetes.io/unreachable, operator: Exists, effect: NoExecute, tolerationSeconds: 5}
        - {key: node.kubernetes.io/not-ready, operator: Exists, effect: NoExecute, tolerationSeconds: 5}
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
          args:
            - worker
            - --exit-when-done
            # With exit 0, one evicted worker would end them all.
            - --interrupted-exit-code=75
          envFrom:
            - configMapRef:
                name: phipack-settings
          env:
            - name: COORDINATOR_HOST
              value: phipack-coordinator
            - name: PHIPACK_COORDINATOR
              value: http://$(COORDINATOR_HOST):7411
            - name: PHIPACK_THREADS
              valueFrom:
                resourceFieldRef: {resource: limits.cpu, divisor: "1"}
            - name: PHIPACK_HEALTH
              value: "[::]:7412"
            - name: PHIPACK_TOKEN_FILE
              value: /token/token
            - name: PHIPACK_LOG_FORMAT
              value: json
          ports:
            - name: http
              containerPort: 7412
          # Ready means that the coordinator has let this worker in.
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
