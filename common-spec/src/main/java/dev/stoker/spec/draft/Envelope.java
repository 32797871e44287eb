package dev.stoker.spec.draft;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Spelling;
import dev.stoker.spec.kubernetes.Metadata;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the formats that are Kubernetes objects have around their {@code spec}: version, kind and metadata. */
public final class Envelope {
    public static final String KIND = "SparkApplication";

    /** A second copy of the whole manifest, secrets included, that {@code kubectl apply} keeps for itself. */
    static final String LAST_APPLIED = "kubectl.kubernetes.io/last-applied-configuration";
    /** What the API server keeps about an object, and {@code kubectl get -o yaml} prints. */
    private static final List<String> BOOKKEEPING = List.of(
            "uid",
            "resourceVersion",
            "generation",
            "creationTimestamp",
            "deletionTimestamp",
            "deletionGracePeriodSeconds",
            "selfLink",
            "managedFields",
            "finalizers",
            "ownerReferences");

    private static final Map<String, String> OTHER_KINDS = Map.of(
            "ScheduledSparkApplication",
            "it is a schedule, so send it by itself, with stoker apply or to /api/v1/schedules",
            "SparkCluster",
            "Stoker runs applications, not standalone clusters: submit a SparkApplication",
            "SparkConnect",
            "submit a SparkApplication with the main class org.apache.spark.sql.connect.service.SparkConnectServer");

    private Envelope() {}

    /** Whether the document's {@code apiVersion} is of this API group. */
    public static boolean inGroup(Node.Mapping document, String group) {
        return document.text("apiVersion").regionMatches(true, 0, group, 0, group.length());
    }

    /** Reads all but the {@code spec}. False if the document is of a kind that does not run, or has no spec. */
    public static boolean read(Field document, Draft draft, List<String> apiVersions) {
        document.get("apiVersion").oneOf(apiVersions);
        skipBookkeeping(document);
        Field metadata = document.get("metadata");
        Field spec = document.get("spec");
        Field annotations = metadata.get("annotations");
        draft.identity().readNamespace(metadata.get("namespace"));
        draft.identity().readKey(annotations.get(PolicyAnnotations.IDEMPOTENCY_KEY));
        readName(document, metadata, draft.identity());
        draft.addLabels(metadata.get("labels"));
        Map<String, String> own = Metadata.annotations(annotations);
        own.remove(LAST_APPLIED);
        draft.annotations(own, annotations);

        Field kind = document.get("kind").required();
        String refusal = OTHER_KINDS.get(String.valueOf(kind.word()));
        if (refusal != null) {
            kind.fault("a " + kind.word() + " is no application: " + refusal);
            return false;
        }
        // A kind that is missing or misspelt is a fault, but one that must not hide those of the spec.
        String written = kind.word();
        boolean meant = kind.oneOf(List.of(KIND)) != null || written == null || Spelling.isSlip(written, KIND);
        return spec.required().present() && meant;
    }

    /** Makes the fields known that the API server adds to an object of any kind. */
    public static void skipBookkeeping(Field document) {
        document.get("status");
        BOOKKEEPING.forEach(document.get("metadata")::get);
    }

    private static void readName(Field document, Field metadata, Identity identity) {
        Field name = metadata.get("name");
        Field prefix = metadata.get("generateName");
        String start = prefix.word();
        if (name.word() != null) {
            identity.readName(name);
        } else if (start != null) {
            identity.generateName(start, prefix);
        } else if (document.node() instanceof Node.Mapping fields
                && fields.entries().keySet().equals(Set.of("apiVersion", "kind", "spec"))) {
            // Only where nothing could be a misspelt or misplaced name, as in the examples of a manual.
            metadata.warn("is missing, so a name is made up: give metadata.name to choose one");
            identity.generateName("spark-", name);
        } else {
            name.fault("is required, unless metadata.generateName is given");
        }
    }

    /** Takes from a document what the user did not write. */
    static JsonNode withoutBookkeeping(JsonNode document) {
        if (document instanceof ObjectNode object && object.get("metadata") instanceof ObjectNode metadata) {
            object.remove("status");
            metadata.remove(BOOKKEEPING);
            if (metadata.get("annotations") instanceof ObjectNode annotations) {
                annotations.remove(LAST_APPLIED);
            }
        }
        return document;
    }
}
