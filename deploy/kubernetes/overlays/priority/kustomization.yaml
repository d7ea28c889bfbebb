# Ranks the workers below ordinary pods. On a full cluster a coordinator that has lost its node then
# takes a worker's place, and never that of somebody else's pod.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - priority-class.yaml
patches:
  - path: worker.yaml
