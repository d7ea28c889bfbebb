# One run. Copy this folder, add the files `instance.json` and `token`, name your image below, and
# run `./manage apply` in the copy. Run it again after any change. See docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: phipack

# Runs that share a namespace each need their own suffix and their own label.
nameSuffix: ""
labels:
  - includeSelectors: true
    pairs:
      app.kubernetes.io/instance: first

images:
  - name: phipack
    newName: registry.example.com/phipack
    newTag: "0.3.0"

replicas:
  - name: phipack-worker
    count: 4

resources:
  - namespace.yaml # Leave this out to use a namespace that exists.
  - base

components:
  - overlays/priority # Leave this out if you may not create a PriorityClass.
  # - overlays/tls
  # - overlays/prometheus
  # - overlays/large-instance

configMapGenerator:
  - name: phipack-settings
    literals:
      - PHIPACK_TIME=1h
      # The workers of a failed run free their CPUs after this long without a coordinator.
      - PHIPACK_GIVE_UP_AFTER=30m
      # The run is saved and fails after this long without a worker.
      - PHIPACK_COORDINATOR_GIVE_UP_AFTER=30m
  - name: phipack-instance
    files:
      - instance.json

secretGenerator:
  - name: phipack-token
    files:
      - token
