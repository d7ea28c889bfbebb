# When a prefix or suffix renames the Service, the workers' COORDINATOR_HOST follows it.
nameReference:
  - kind: Service
    fieldSpecs:
      - kind: Deployment
        path: spec/template/spec/containers/env/value
