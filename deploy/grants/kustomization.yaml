# Opens one namespace to Stoker: its services' rights there, and the drivers' service account.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - bindings.yaml
  - ../spark-account
