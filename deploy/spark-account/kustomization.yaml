# The service account of Spark's drivers. Every namespace where applications run needs one.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - account.yaml
