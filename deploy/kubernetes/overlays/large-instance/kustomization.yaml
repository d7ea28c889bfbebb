# For an instance too large for a ConfigMap. The coordinator's pod waits until the instance has been
# copied to its volume, where later pods find it.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: coordinator.yaml
  - target: {kind: Job}
    patch: |-
      - {op: test, path: /spec/template/spec/containers/0/args/1, value: /instance/instance.json}
      - {op: replace, path: /spec/template/spec/containers/0/args/1, value: /data/instance.json}
