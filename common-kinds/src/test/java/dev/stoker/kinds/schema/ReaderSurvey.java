package dev.stoker.kinds.schema;

import dev.stoker.engine.kind.Kind;
import dev.stoker.engine.kind.ManifestContext;
import dev.stoker.spec.Format;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.FieldUsage;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Envelope;
import dev.stoker.spec.draft.ManifestFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Finds the fields of a spec by running its reader. A reader looks into a block only if it is there, so each pass gets a
 * spec with every field that the earlier passes asked for, until one asks for nothing new.
 */
final class ReaderSurvey {
    private static final ReadOptions OPTIONS = new ReadOptions(null, Map.of(), null, "");

    /** Has a format read a root of the survey's own. */
    private record Redirected(ManifestFormat target, Field root) implements ManifestFormat {
        @Override
        public Format format() {
            return target.format();
        }

        @Override
        public boolean claims(Node.Mapping document) {
            return target.claims(document);
        }

        @Override
        public boolean read(Field document, Draft draft) {
            return target.read(root, draft);
        }
    }

    private ReaderSurvey() {}

    static FieldUsage of(ManifestFormat format) {
        return survey(root -> {
            try {
                Node document = Objects.requireNonNull(root.node());
                var unused = Draft.read(
                        document, new Redirected(format, root), ReaderSettings.DEFAULT, OPTIONS, new Findings());
            } catch (InvalidManifestException expected) {
                // The values are made up, and a reader goes on after a fault.
            }
        });
    }

    static FieldUsage of(Kind<?, ?> kind) {
        return survey(root -> {
            var context = new ManifestContext(
                    root.get("metadata"), "default", Map.of(), ReaderSettings.DEFAULT, new Findings());
            var unused = kind.readSpec(root.get("spec"), context);
        });
    }

    private static FieldUsage survey(Consumer<Field> reader) {
        FieldUsage document = new FieldUsage();
        Node spec = mapping(Map.of());
        while (true) {
            Node manifest = mapping(
                    Map.of("kind", text(Envelope.KIND), "metadata", mapping(Map.of("name", text("x"))), "spec", spec));
            reader.accept(Field.root(manifest, new Findings(), document));
            FieldUsage usage = Objects.requireNonNull(document.fields().get("spec"));
            Node next = filled(usage);
            if (next.equals(spec)) {
                return usage;
            }
            spec = next;
        }
    }

    private static Node filled(FieldUsage usage) {
        return switch (usage.content()) {
            case UNREAD, TEXT, WORDS ->
                text(usage.values().isEmpty() ? "x" : usage.values().get(0));
            case NUMBER -> text("1");
            case FLAG -> text("true");
            case MAP -> mapping(Map.of("spark.x", filled(usage.element())));
            case LIST -> new Node.Sequence(List.of(filled(usage.element())), 0);
            case FIELDS, EMBEDDED -> {
                Map<String, Node> fields = new LinkedHashMap<>();
                usage.fields().forEach((name, field) -> fields.put(name, filled(field)));
                yield mapping(fields);
            }
        };
    }

    private static Node mapping(Map<String, Node> entries) {
        return new Node.Mapping(entries, 0);
    }

    private static Node text(String text) {
        return new Node.Scalar(text, false, 0);
    }
}
