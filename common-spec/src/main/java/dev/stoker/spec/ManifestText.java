package dev.stoker.spec;

import dev.stoker.spec.document.Documents;
import dev.stoker.spec.document.Encodings;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A manifest file before it is read: its encoding, and the documents in it. */
public final class ManifestText {
    /** YAML allows these three dashes at the start of a line nowhere but before a document. */
    private static final Pattern DOCUMENT_START = Pattern.compile("(?<![^\\r\\n])---(?=\\s|\\z)");

    /**
     * One document of a file.
     *
     * @param firstLine the line of the file on which {@code text} starts, from 1
     * @param otherKind kind and name of a Kubernetes object that is no application, such as {@code ConfigMap jars};
     *     absent for an application, and for a broken document, which the reader will explain
     */
    public record Document(
            String text, int firstLine, @Nullable String otherKind) {}

    private ManifestText() {}

    /** The text of a file in UTF-8, UTF-16 or UTF-32, without its byte-order mark. */
    public static String decode(byte[] bytes) throws InvalidManifestException {
        return Encodings.decode(bytes);
    }

    /** The documents of a file, without the empty ones. The items of a {@code List} each count as one, as JSON. */
    public static List<Document> split(String text) {
        List<Document> documents = new ArrayList<>();
        Matcher next = DOCUMENT_START.matcher(text);
        int start = 0;
        int line = 1;
        while (next.find()) {
            String piece = text.substring(start, next.start());
            // Directives and comments belong to the document that follows them.
            if (!piece.lines().allMatch(ManifestText::isPreamble)) {
                add(piece, line, documents);
                line += (int) piece.lines().count();
                start = next.start();
            }
        }
        add(text.substring(start), line, documents);
        return documents;
    }

    private static boolean isPreamble(String line) {
        return line.isBlank() || line.startsWith("%") || line.stripLeading().startsWith("#");
    }

    private static void add(String piece, int firstLine, List<Document> documents) {
        Findings findings = new Findings();
        List<Node> nodes;
        try {
            nodes = Documents.parse(piece, findings);
        } catch (InvalidManifestException broken) {
            documents.add(new Document(piece, firstLine, null));
            return;
        }
        if (findings.hasFaults() || nodes.size() == 1) {
            String otherKind = nodes.size() == 1 ? ManifestReader.otherKind(nodes.get(0)) : null;
            documents.add(new Document(piece, firstLine, otherKind));
            return;
        }
        for (Node item : nodes) {
            documents.add(new Document(
                    Trees.json(item).toString(), firstLine + item.line() - 1, ManifestReader.otherKind(item)));
        }
    }
}
