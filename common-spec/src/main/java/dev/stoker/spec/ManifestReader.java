package dev.stoker.spec;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.apache.ApacheFormat;
import dev.stoker.spec.document.Documents;
import dev.stoker.spec.document.Encodings;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Limits;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Placeholders;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Envelope;
import dev.stoker.spec.draft.ManifestFormat;
import dev.stoker.spec.kubeflow.KubeflowFormat;
import dev.stoker.spec.watsonx.WatsonxFormat;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a manifest of any format into an {@link ApplicationSpec}, or refuses it with all its faults and warnings.
 *
 * <p>The result depends on the arguments and the settings alone, so the gateway and gc read a request alike. One reader
 * serves any number of threads.
 */
public final class ManifestReader {
    /** The size of the largest manifest. */
    public static final int MAX_BYTES = Limits.MAX_BYTES;

    private static final List<ManifestFormat> FORMATS =
            List.of(new KubeflowFormat(), new ApacheFormat(), new WatsonxFormat());
    private static final String EXPECTED = "expected a SparkApplication of sparkoperator.k8s.io/v1beta2 or"
            + " spark.apache.org/v1, or a watsonx.data payload with application_details";

    private final ReaderSettings settings;

    public ManifestReader(ReaderSettings settings) {
        this.settings = settings;
    }

    /** Reads YAML or JSON in any Unicode encoding. */
    public Reading read(byte[] text, ReadOptions options) throws InvalidManifestException {
        Limits.checkSize(text.length);
        return readText(Encodings.decode(text), options);
    }

    /** Reads a manifest that is given as an object, or as a string that holds its YAML or JSON. */
    public Reading read(JsonNode objectOrText, ReadOptions options) throws InvalidManifestException {
        if (objectOrText.isTextual()) {
            return readText(Encodings.withoutMarks(objectOrText.textValue()), options);
        }
        Findings findings = new Findings();
        return readApplication(Documents.of(objectOrText, findings), options, findings);
    }

    private Reading readText(String text, ReadOptions options) throws InvalidManifestException {
        Limits.checkSize(text);
        Findings findings = new Findings();
        return readApplication(Documents.parse(text, findings), options, findings);
    }

    private Reading readApplication(List<Node> documents, ReadOptions options, Findings findings)
            throws InvalidManifestException {
        List<Node> candidates = new ArrayList<>();
        for (Node document : documents) {
            String otherKind = otherKind(document);
            if (otherKind == null) {
                candidates.add(document);
            } else {
                findings.warn("", "skipped " + otherKind + ": create it with kubectl", document.line());
            }
        }
        if (candidates.isEmpty()) {
            Node first = documents.isEmpty() ? null : documents.get(0);
            throw first == null
                    ? refuse(findings, "", "the manifest is empty: " + EXPECTED, 0)
                    : refuse(findings, "kind", EXPECTED + ", found " + otherKind(first), first.line());
        }
        Node application = candidates.get(0);
        ManifestFormat format = requireFormat(application, findings);
        if (candidates.size() > 1) {
            requireFormat(candidates.get(1), findings);
            String message = "the manifest holds " + candidates.size()
                    + " applications, and a request takes one: send each by itself, as stoker submit does";
            throw refuse(findings, "", message, candidates.get(1).line());
        }
        return Draft.read(
                Placeholders.fill(application, options.variables(), findings), format, settings, options, findings);
    }

    /** Kind and name of a Kubernetes object that has nothing to do with Spark; absent for any other document. */
    static @Nullable String otherKind(Node document) {
        if (!(document instanceof Node.Mapping object) || formatOf(object) != null) {
            return null;
        }
        String kind = object.text("kind");
        if (kind.isEmpty() || kind.equalsIgnoreCase(Envelope.KIND)) {
            return null;
        }
        String name = object.entries().get("metadata") instanceof Node.Mapping metadata ? metadata.text("name") : "";
        return Findings.brief((kind + " " + name).strip());
    }

    private static ManifestFormat requireFormat(Node document, Findings findings) throws InvalidManifestException {
        ManifestFormat format = formatOf(document);
        if (format == null) {
            throw refuse(findings, document instanceof Node.Mapping ? "apiVersion" : "", EXPECTED, document.line());
        }
        return format;
    }

    private static @Nullable ManifestFormat formatOf(Node document) {
        for (ManifestFormat format : FORMATS) {
            if (document instanceof Node.Mapping object && format.claims(object)) {
                return format;
            }
        }
        return null;
    }

    private static InvalidManifestException refuse(Findings findings, String field, String message, int line) {
        findings.fault(field, message, line);
        return findings.refusal(null, null);
    }
}
