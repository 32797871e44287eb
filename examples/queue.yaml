# Lets one application run at a time. An application joins it by the label stoker.dev/queue, or by
# stoker submit --queue one-at-a-time. A queue named default would take all of its namespace's applications.
apiVersion: stoker.dev/v1
kind: SparkQueue
metadata:
  name: one-at-a-time
spec:
  maxApplications: 1
  # For drivers and executors together, with their memory overhead.
  cpu: "4"
  memory: 4Gi
  maxWaiting: 100
