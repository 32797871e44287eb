apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: stoker-services
value: 100000
description: Stoker's own pods, which no Spark application may preempt.
---
# The next two are examples for applications.
apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: routine
value: 100
preemptionPolicy: Never
description: Spark applications that can wait, and make way for rush ones.
---
apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: rush
value: 1000
description: Spark applications that preempt pods of lower priority when the cluster is full.
