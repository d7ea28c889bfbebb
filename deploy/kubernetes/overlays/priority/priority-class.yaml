apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: phipack-worker
description: Workers of phipack, which hand their tasks back when they have to make room.
# The cluster autoscaler adds no nodes for pods below -10.
value: -1
preemptionPolicy: Never
