# Lets a Prometheus in the namespace `monitoring` find and scrape the coordinator's /metrics.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - network-policy.yaml
patches:
  - path: coordinator.yaml
