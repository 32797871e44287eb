# Spark with the example applications, as the manifests in examples/ name it. In the checkout, after a build:
#   docker build -f deploy/images/examples.Dockerfile -t stoker/examples:0.1.0 .
FROM apache/spark:4.0.1
COPY examples/apps/target/stoker-examples.jar /opt/stoker/examples/stoker-examples.jar
