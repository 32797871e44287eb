# Optional. Writes the sizes that kubeflow's webhook writes, and that Kueue counts, into SparkApplications for Kueue.
# See "Defaults" in docs/kubectl.md.
apiVersion: admissionregistration.k8s.io/v1beta1
kind: MutatingAdmissionPolicy
metadata:
  name: stoker-kubeflow-defaults
spec:
  matchConstraints:
    resourceRules:
      - apiGroups: [sparkoperator.k8s.io]
        apiVersions: [v1beta2]
        resources: [sparkapplications]
        operations: [CREATE, UPDATE]
  # A spec of the wrong shape must still reach Stoker, which says what is wrong with it.
  failurePolicy: Ignore
  reinvocationPolicy: IfNeeded
  variables:
    - name: conf
      expression: "object.spec.?sparkConf.orValue(null) == null ? dyn({}) : object.spec.sparkConf"
    - name: allocation
      expression: "object.spec.?dynamicAllocation.orValue(null) == null ? dyn({}) : object.spec.dynamicAllocation"
    - name: dynamic
      expression: >-
        [variables.allocation[?'enabled'].orValue(null), variables.conf[?'spark.dynamicAllocation.enabled'].orValue(null)]
          .exists(flag, flag != null && string(flag).trim().lowerAscii() in ['true', 'yes', 'y', 'on'])
    - name: unset
      expression: >-
        [['driver', 'cores'], ['driver', 'memory'], ['executor', 'cores'], ['executor', 'memory'], ['executor', 'instances']]
          .filter(field, object.spec[?field[0]][?field[1]].orValue(null) == null
            && variables.conf[?('spark.' + field.join('.'))].orValue(null) == null
            && !(field[1] == 'instances' && variables.dynamic))
    # An update gets back only what it drops, as kubectl replace does. A new field would restart the application.
    - name: wanted
      expression: >-
        variables.unset.filter(field, oldObject == null || oldObject.spec[?field[0]][?field[1]].orValue(null) != null)
  mutations:
    - patchType: JSONPatch
      jsonPatch:
        expression: >-
          variables.wanted.map(field, JSONPatch{
            op: 'add', path: '/spec/' + field[0] + '/' + field[1], value: field[1] == 'memory' ? dyn('1g') : dyn(1)})
---
apiVersion: admissionregistration.k8s.io/v1beta1
kind: MutatingAdmissionPolicyBinding
metadata:
  name: stoker-kubeflow-defaults
spec:
  policyName: stoker-kubeflow-defaults
  # Without this, every application gets the fields, which go before the server's default settings.
  matchResources:
    objectSelector:
      matchExpressions:
        - {key: kueue.x-k8s.io/queue-name, operator: Exists}
