package dev.stoker.gateway.problem;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.RecordJson;
import dev.stoker.spec.Fault;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a problem document gains on the paths of IBM's APIs. IBM's SDKs show their user {@code errors[0].message} and
 * nothing else, so {@code errors} starts with one more entry that tells the whole problem.
 */
final class IbmErrors {

    /** With the versions that Stoker lacks, and with what an SDK asks for when its service URL lacks the base path. */
    private static final Pattern PATHS = Pattern.compile("/+(lakehouse|spark_engines|v\\d+/analytics_engines)(/.*)?");

    private static final String NO_ROUTE = "Stoker does not have this route. Of IBM's APIs it has only the Spark"
            + " applications, and no engines, instances, catalogs or history server. They are at"
            + " /lakehouse/api/v2/spark_engines/NAMESPACE/applications, the same with v3, and"
            + " /v3/analytics_engines/NAMESPACE/spark_applications.";

    private static final String NAMESPACE = "In Stoker, the engine id or instance id is the name of a namespace.";

    private IbmErrors() {}

    static boolean areExpectedAt(String path) {
        return PATHS.matcher(path).matches();
    }

    static ObjectNode document(Problem problem) {
        ObjectNode document = RecordJson.mapper().valueToTree(problem);
        ArrayNode errors = document.withArrayProperty("errors");
        List<Fault> faults = problem.errors();
        Fault first = faults.isEmpty() ? new Fault("", "", null) : faults.get(0);
        Fault summary = new Fault(first.field(), summary(problem), first.line());
        if (!summary.equals(first)) {
            errors.insert(0, RecordJson.mapper().<ObjectNode>valueToTree(summary));
        }
        String code = problem.title().toLowerCase(Locale.ROOT).replace(' ', '_');
        errors.forEach(error -> ((ObjectNode) error).put("code", code));
        return document.put("status_code", problem.status());
    }

    /** With the warnings, since a misspelt field's is often the cure of a missing one. */
    private static String summary(Problem problem) {
        if (problem.equals(Problem.of(404))) {
            return NO_ROUTE;
        }
        String warnings = problem.warnings().isEmpty() ? "" : " (also " + String.join("; ", problem.warnings()) + ")";
        return problem.detail() + advice(problem) + warnings;
    }

    /** What someone who comes from IBM's services cannot tell from the detail alone. */
    private static String advice(Problem problem) {
        return switch (problem.status()) {
            case 401 ->
                " IBM's own tokens and API keys do not work here: the Authorization header takes a Kubernetes token,"
                        + " from BearerTokenAuthenticator or as the key of a ZenApiKey.";
            case 403 -> " " + NAMESPACE;
            case 404 -> " Use the id that the submission returned. " + NAMESPACE;
            case 409 -> " The id follows from the idempotency key, so another key gives another id.";
            default -> "";
        };
    }
}
