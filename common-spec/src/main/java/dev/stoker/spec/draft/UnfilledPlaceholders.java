package dev.stoker.spec.draft;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Placeholders;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.redaction.Redactor;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warns of each {@code ${NAME}} that got no variable, unless some other program is likely to fill it. */
public final class UnfilledPlaceholders {
    /** Fields that hold text for a shell or another program's file, or that the user did not write. */
    private static final Set<String> FOREIGN_TEXT =
            Set.of("command", "args", "data", "configuration", "metricsProperties", "status", "managedFields");

    /** The program's own arguments, in which neither Spark nor Hadoop fills in a setting. */
    private static final Set<String> ARGUMENTS = Set.of("arguments", "driverArgs");

    private final Node document;
    private final Findings findings;
    private final Set<String> deliberate = new HashSet<>();
    private @Nullable Set<String> outsideSecrets;

    private UnfilledPlaceholders(Node document, Findings findings) {
        this.document = document;
        this.findings = findings;
    }

    /**
     * For after the document was read: a value that was refused has its fault, and needs no warning.
     *
     * @param document with the variables filled in; a placeholder that one of them brought is meant as text
     */
    public static void report(Node document, Map<String, String> variables, Findings findings) {
        report(document, variables, Set.of(), findings);
    }

    /** @param later the placeholders that Stoker fills in afterwards */
    public static void report(Node document, Map<String, String> variables, Set<String> later, Findings findings) {
        UnfilledPlaceholders search = new UnfilledPlaceholders(document, findings);
        search.deliberate.addAll(later);
        variables.values().forEach(value -> search.deliberate.addAll(Placeholders.namesIn(value)));
        search.visit(Field.root(document, findings), false);
    }

    private void visit(Field field, boolean argument) {
        if (field.node() instanceof Node.Mapping mapping) {
            for (String key : mapping.entries().keySet()) {
                // Annotations hold the templates of ingress controllers and injectors.
                if (!FOREIGN_TEXT.contains(key) && !key.toLowerCase(Locale.ROOT).contains("annotation")) {
                    visit(field.get(key), ARGUMENTS.contains(key));
                }
            }
        } else if (field.node() instanceof Node.Sequence) {
            field.items().forEach(item -> visit(item, argument));
        } else if (field.node() instanceof Node.Scalar scalar) {
            for (String name : Placeholders.namesIn(scalar.text())) {
                if (isStokers(name, argument) && !findings.hasFault(field.path())) {
                    field.warn(message(name));
                }
            }
        }
    }

    /** A number is a group of a regular expression, and a name with a dot a setting of Spark, Hadoop or the JVM. */
    private boolean isStokers(String name, boolean argument) {
        boolean setting = name.startsWith("spark.") || (name.contains(".") && !argument);
        return !setting && !Character.isDigit(name.charAt(0)) && !deliberate.contains(name);
    }

    /** What looks like a placeholder in a password may be a part of it, and so is not quoted. */
    private String message(String name) {
        if (outsideSecrets == null) {
            outsideSecrets = new HashSet<>(Placeholders.namesIn(
                    new Redactor(Redactor.MARK).tree(Trees.json(document)).toString()));
        }
        String shown = outsideSecrets.contains(name) ? name : "NAME";
        return (shown.equals(name) ? "${" + name + "}" : "a ${NAME} in this secret value")
                + " is not filled in, and stays as typed: " + Placeholders.advice(shown);
    }
}
