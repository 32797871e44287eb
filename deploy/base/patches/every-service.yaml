# What quarkus-kubernetes has no property for.
- op: add
  path: /spec/template/spec/containers/0/securityContext
  value:
    readOnlyRootFilesystem: true
    allowPrivilegeEscalation: false
    capabilities: {drop: [ALL]}
- op: add
  path: /spec/template/spec/securityContext/seccompProfile
  value: {type: RuntimeDefault}
# Settings that are secret, such as KAFKA_SASL_JAAS_CONFIG.
- op: add
  path: /spec/template/spec/containers/0/envFrom/-
  value:
    secretRef: {name: stoker-secret-settings, optional: true}
# Otherwise Services named kafka or stoker-gateway would add variables that read as settings.
- op: add
  path: /spec/template/spec/enableServiceLinks
  value: false
# Keeps a service's two replicas on different nodes where there are several.
- op: add
  path: /spec/template/spec/topologySpreadConstraints
  value:
    - {maxSkew: 1, topologyKey: kubernetes.io/hostname, whenUnsatisfiable: ScheduleAnyway}
- op: copy
  from: /spec/selector
  path: /spec/template/spec/topologySpreadConstraints/0/labelSelector
- op: add
  path: /spec/template/spec/priorityClassName
  value: stoker-services
