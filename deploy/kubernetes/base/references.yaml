nameReference:
  # When a prefix or suffix renames the Service, the workers' COORDINATOR_HOST follows it.
  - kind: Service
    fieldSpecs:
      - kind: Job
        path: spec/template/spec/containers/env/value
  # With overlays/large-instance, INSTANCE takes the name that holds the hash of the instance.
  - kind: ConfigMap
    fieldSpecs:
      - kind: Job
        path: spec/template/spec/containers/env/value
      - kind: Job
        path: spec/template/spec/initContainers/env/value

# Lets `replicas` in a kustomization set the number of workers.
replicas:
  - kind: Job
    path: spec/parallelism

# The workers wait for their own run's coordinator.
commonLabels:
  - kind: Job
    path: spec/template/spec/affinity/podAffinity/requiredDuringSchedulingIgnoredDuringExecution/labelSelector/matchLabels
