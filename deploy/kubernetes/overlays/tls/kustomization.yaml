# TLS between the workers and the coordinator. Put ca.crt, tls.crt and tls.key in this folder. The
# certificate must name the Service: phipack-coordinator, with the run's suffix if it has one.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
secretGenerator:
  - name: phipack-tls
    type: kubernetes.io/tls
    files: [ca.crt, tls.crt, tls.key]
patches:
  - path: coordinator.yaml
  - path: worker.yaml
