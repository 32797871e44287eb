# Runs until you stop or delete it, and comes back whenever its driver ends.
apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: until-stopped
spec:
  type: Java
  mode: cluster
  sparkVersion: 4.0.1
  image: stoker/examples:0.1.0
  mainApplicationFile: local:///opt/stoker/examples/stoker-examples.jar
  mainClass: dev.stoker.examples.UntilStopped
  restartPolicy:
    type: Always
  driver:
    cores: 1
    memory: 512m
    # For Pod Security's level `restricted`. 185 is the Spark image's user.
    securityContext: &restricted
      runAsNonRoot: true
      runAsUser: 185
      allowPrivilegeEscalation: false
      capabilities: {drop: [ALL]}
      seccompProfile: {type: RuntimeDefault}
  executor:
    instances: 1
    cores: 1
    memory: 512m
    securityContext: *restricted
