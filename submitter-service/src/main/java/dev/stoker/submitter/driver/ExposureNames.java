package dev.stoker.submitter.driver;

import dev.stoker.spec.Workload;
import dev.stoker.spec.kubernetes.Names;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The names of the Services and Ingresses for which the manifest gives none. kubeflow's are the same in every attempt,
 * and users' own Ingresses and scripts rely on them.
 */
record ExposureNames(AttemptIdentity identity, boolean kubeflow) {
    /** kubeflow takes no application whose name could not start a Service's. */
    static ExposureNames of(AttemptIdentity identity, Workload workload) {
        return new ExposureNames(
                identity,
                workload.follows().kubeflowNames() && identity.id().name().matches("[a-z][^.]*"));
    }

    String uiService() {
        return name("ui-svc", "ui-svc");
    }

    String uiIngress() {
        return name("ui-ingress", "ui-ingress");
    }

    String service(int number, int port) {
        return name("driver-" + port, "svc-" + number);
    }

    String route(int number, int port) {
        return name("ing-" + port, "route-" + number);
    }

    private String name(String kubeflowSuffix, String ownSuffix) {
        if (!kubeflow) {
            return identity.name(ownSuffix);
        }
        String whole = identity.id().name() + "-" + kubeflowSuffix;
        if (whole.length() <= Names.LABEL_LENGTH) {
            return whole;
        }
        String end = "-" + DigestUtils.md5Hex(whole).substring(0, 8) + "-" + kubeflowSuffix;
        return whole.substring(0, Names.LABEL_LENGTH - end.length()) + end;
    }
}
