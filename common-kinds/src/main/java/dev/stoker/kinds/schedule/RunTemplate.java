package dev.stoker.kinds.schedule;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.StoreReader;
import dev.stoker.engine.kind.ManifestContext;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.RecordJson;
import dev.stoker.events.ScheduleStatus;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Placeholders;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Envelope;
import dev.stoker.spec.draft.PolicyAnnotations;
import dev.stoker.spec.kubeflow.KubeflowFormat;
import dev.stoker.spec.kubernetes.Metadata;
import dev.stoker.spec.kubernetes.Names;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The SparkApplication that each run is, but for its name and time. A stored format.
 *
 * @param manifest with the schedule's labels and {@code stoker.dev/} annotations, and the template as its spec
 */
record RunTemplate(JsonNode manifest) {
    static final String SCHEDULED_TIME = "STOKER_SCHEDULED_TIME";

    /** It is stored anew with each change of any run. */
    private static final int MAX_KIB = 256;

    private static final Instant SAMPLE_TIME = Instant.parse("2030-01-01T00:00:00Z");

    /** Reads a sample run, so that a fault shows now, at its place in the schedule, and not at the first tick. */
    static RunTemplate read(Field template, ManifestContext context) {
        Field name = context.metadata().get("name");
        String schedule = Objects.requireNonNullElse(name.word(), "");
        boolean fits = schedule.length() <= RunNames.MAX_SCHEDULE_LENGTH;
        if (!fits) {
            name.unexpected(
                    "at most " + RunNames.MAX_SCHEDULE_LENGTH + " characters, since a run's name adds its time");
        }
        Node spec = template.required().node();
        if (spec == null) {
            return new RunTemplate(Trees.object());
        }
        if (spec instanceof Node.Mapping fields && fields.entries().containsKey("spec")) {
            template.get("spec")
                    .fault(
                            "the template is a SparkApplication's spec itself: move these fields up, into spec.template");
            return new RunTemplate(Trees.object());
        }
        Node.Mapping run = sample(fits && Names.isObjectName(schedule) ? schedule : "schedule", spec, context);
        check(run, context);
        JsonNode manifest = Trees.json(run);
        if (RecordJson.write(manifest).length > MAX_KIB * 1024) {
            template.fault("expected at most " + MAX_KIB + " KiB: move long texts into a ConfigMap or a file");
        }
        return new RunTemplate(manifest);
    }

    JsonNode manifestOf(ObjectKey run, Instant scheduledAt) {
        // The time needs no escaping in JSON.
        String json = manifest.toString().replace("${" + SCHEDULED_TIME + "}", rfc3339(scheduledAt));
        ObjectNode filled =
                Objects.requireNonNull(StoreReader.parse(json.getBytes(StandardCharsets.UTF_8), ObjectNode.class));
        filled.withObjectProperty("metadata").put("name", run.name());
        return filled;
    }

    /** It is made of the schedule's own nodes, which know their lines. */
    private static Node.Mapping sample(String schedule, Node spec, ManifestContext context) {
        Field annotations = context.metadata().get("annotations");
        var unused = Metadata.annotations(annotations);
        annotations.get(PolicyAnnotations.IDEMPOTENCY_KEY).ignored("a schedule starts each run once by itself");
        Map<String, Node> inherited = entries(annotations);
        inherited
                .keySet()
                .removeIf(key -> !key.startsWith("stoker.dev/") || key.equals(PolicyAnnotations.IDEMPOTENCY_KEY));
        Map<String, Node> labels = entries(context.metadata().get("labels"));
        labels.put(ScheduleStatus.LABEL, text(schedule));

        Map<String, Node> metadata = new LinkedHashMap<>();
        metadata.put("name", text(new RunNames(schedule).of(SAMPLE_TIME, taken -> false)));
        metadata.put("namespace", text(context.namespace()));
        metadata.put("labels", new Node.Mapping(labels, 0));
        metadata.put("annotations", new Node.Mapping(inherited, 0));
        Map<String, Node> run = new LinkedHashMap<>();
        run.put("apiVersion", text(KubeflowFormat.API_VERSION));
        run.put("kind", text(Envelope.KIND));
        run.put("metadata", new Node.Mapping(metadata, 0));
        run.put("spec", spec);
        return new Node.Mapping(run, 0);
    }

    private static void check(Node run, ManifestContext context) {
        Findings found = new Findings();
        try {
            var unused = Draft.read(
                    Placeholders.fill(run, Map.of(SCHEDULED_TIME, rfc3339(SAMPLE_TIME)), new Findings()),
                    new KubeflowFormat(),
                    context.server(),
                    new ReadOptions(null, context.variables(), null, ""),
                    found);
        } catch (InvalidManifestException e) {
            // The schedule's own namespace has been judged, and with its line.
            e.faults().stream()
                    .filter(fault -> !fault.field().equals("metadata.namespace"))
                    .forEach(fault -> context.findings().fault(path(fault), fault.message(), line(fault)));
        }
        found.warnings().forEach(warning -> context.findings().warn(path(warning), warning.message(), line(warning)));
    }

    private static String path(Fault fault) {
        return fault.field().replaceFirst("^spec\\b", "spec.template");
    }

    private static int line(Fault fault) {
        return Objects.requireNonNullElse(fault.line(), 0);
    }

    private static Map<String, Node> entries(Field field) {
        return new LinkedHashMap<>(field.node() instanceof Node.Mapping mapping ? mapping.entries() : Map.of());
    }

    private static Node text(String text) {
        return new Node.Scalar(text, false, 0);
    }

    private static String rfc3339(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
