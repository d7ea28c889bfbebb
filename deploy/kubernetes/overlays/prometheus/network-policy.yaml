apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: phipack-metrics
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: phipack
      app.kubernetes.io/component: coordinator
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - {port: 7412, protocol: TCP}
