# One run. Copy this folder, add the files `instance.json` and `token`, name your image below, and
# run `kubectl apply -k` on the copy. See docs/deploy.md.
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
    newTag: "0.2.0"

resources:
  - namespace.yaml # Leave this out to use a namespace that exists.
  - base

# components:
#   - overlays/tls
#   - overlays/prometheus
#   - overlays/large-instance

configMapGenerator:
  - name: phipack-settings
    literals:
      - PHIPACK_TIME=1h
  - name: phipack-instance # Leave this entry out with overlays/large-instance.
    files:
      - instance.json

secretGenerator:
  - name: phipack-token
    files:
      - token
