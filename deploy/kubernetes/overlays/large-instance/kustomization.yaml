# For an instance too large for a ConfigMap. The coordinator's pod waits until `manage apply` has
# copied the instance to its volume, where later pods find it.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: coordinator.yaml
  - target: {kind: Job, name: phipack-coordinator}
    patch: |-
      - {op: test, path: /spec/template/spec/containers/0/args/1, value: /instance/instance.json}
      - op: replace
        path: /spec/template/spec/containers/0/args/1
        value: /data/uploads/$(INSTANCE).json
  # The ConfigMap is not sent. Its name, which changes with the instance, names the upload, so an
  # earlier upload is never taken for a new one.
  - patch: |-
      apiVersion: v1
      kind: ConfigMap
      metadata:
        name: phipack-instance
        annotations:
          config.kubernetes.io/local-config: "true"
