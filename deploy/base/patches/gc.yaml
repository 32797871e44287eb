# gc never calls Kubernetes, so it gets no token.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: stoker-gc
spec:
  template:
    spec:
      automountServiceAccountToken: false
