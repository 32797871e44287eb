package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.apache.ApacheFormat;
import dev.stoker.spec.conversion.ApacheWriter;
import dev.stoker.spec.conversion.KubeflowWriter;
import dev.stoker.spec.conversion.Losses;
import dev.stoker.spec.conversion.SpecWriter;
import dev.stoker.spec.conversion.YamlText;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.Envelope;
import dev.stoker.spec.draft.PolicyAnnotations;
import dev.stoker.spec.kubernetes.Metadata;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Rewrites a manifest in kubeflow's or Apache's format. Where no loss is listed, the result gives the same pods.
 * Only a name that is made up, and the names of the Services, may differ.
 */
public final class Converter {
    private static final ManifestReader READER = new ManifestReader(ReaderSettings.DEFAULT);

    /**
     * A converted manifest.
     *
     * @param yaml holds the source's secret values as they were
     * @param losses what the target cannot say, a sentence each
     */
    public record Conversion(String yaml, List<String> losses) {
        public Conversion {
            losses = List.copyOf(losses);
        }
    }

    private Converter() {}

    /** Converts to {@link Format#KUBEFLOW} or {@link Format#APACHE}. */
    public static Conversion convert(Reading source, Format target) {
        SpecWriter writer =
                switch (target) {
                    case KUBEFLOW -> new KubeflowWriter();
                    case APACHE -> new ApacheWriter();
                    case WATSONX -> throw new IllegalArgumentException("expected kubeflow or apache, found watsonx");
                };
        if (target == Format.KUBEFLOW && hasKubeflowShape(source)) {
            ObjectNode same = source.document().deepCopy();
            return new Conversion(YamlText.of(same.put("apiVersion", writer.apiVersion())), List.of());
        }
        ApplicationSpec spec = source.spec();
        ObjectNode manifest =
                Trees.object().put("apiVersion", writer.apiVersion()).put("kind", Envelope.KIND);
        Map<String, String> annotations = new LinkedHashMap<>();
        if (target == Format.APACHE && spec.workload().follows().defaults().isEmpty()) {
            annotations.put(PolicyAnnotations.OPERATOR_DEFAULTS, "false");
        }
        manifest.set("metadata", metadata(source, annotations));
        manifest.set("spec", writer.spec(spec));
        List<String> losses = new ArrayList<>();
        try {
            Policy byFields = readBack(manifest, spec).policy();
            annotations.putAll(PolicyAnnotations.between(byFields, spec.policy()));
            manifest.set("metadata", metadata(source, annotations));
            losses.addAll(Losses.between(spec, readBack(manifest, spec)));
        } catch (InvalidManifestException e) {
            e.faults().forEach(fault -> losses.add("the result needs mending by hand: " + fault.describe()));
        }
        if (source.generatedName() && !spec.workload().configMaps().isEmpty() && hasKubeflowShape(source)) {
            losses.add("monitoring: its ConfigMap and metrics now have one fixed name for every generated name");
        }
        return new Conversion(YamlText.of(manifest), losses);
    }

    private static boolean hasKubeflowShape(Reading source) {
        List<String> fields = new ArrayList<>();
        source.document().path("spec").fieldNames().forEachRemaining(fields::add);
        return source.spec().format() == Format.KUBEFLOW || ApacheFormat.isOlderShape(fields);
    }

    /** What the source left to the request, the name or the namespace, is left to it again. */
    private static ObjectNode metadata(Reading source, Map<String, String> policy) {
        ApplicationSpec spec = source.spec();
        JsonNode written = source.document().path("metadata");
        ObjectNode metadata = Trees.object();
        if (source.generatedName()) {
            metadata.put("generateName", written.path("generateName").asText("spark-"));
        } else {
            metadata.put("name", spec.name());
        }
        if (written.hasNonNull("namespace") || !spec.namespace().equals("default")) {
            metadata.put("namespace", spec.namespace());
        }
        Map<String, String> annotations = new LinkedHashMap<>(spec.annotations());
        annotations.putAll(policy);
        if (source.idempotencyKey() != null) {
            annotations.put(PolicyAnnotations.IDEMPOTENCY_KEY, source.idempotencyKey());
        }
        return metadata.setAll(Metadata.of(spec.labels(), annotations));
    }

    private static ApplicationSpec readBack(JsonNode manifest, ApplicationSpec source) throws InvalidManifestException {
        return READER.read(manifest, new ReadOptions(source.namespace(), Map.of(), null, ""))
                .spec();
    }
}
