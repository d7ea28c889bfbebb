# Needs the ConfigMaps phipack-instance and phipack-settings, and the Secret phipack-token.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - coordinator.yaml
  - service.yaml
  - volume.yaml
  - worker.yaml
  - files.yaml
  - network-policy.yaml
labels:
  - includeSelectors: true
    pairs:
      app.kubernetes.io/name: phipack
configurations:
  - references.yaml
