package dev.stoker.spec.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.InvalidManifestException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.scanner.ScannerException;

/**
 * Finds the documents in a text, telling JSON from YAML by content. Lists, as {@code kubectl get} prints them, give
 * their items. Syntax errors name a place and never quote the text, which may hold a secret.
 */
public final class Documents {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();
    private static final Pattern STARTS_LIKE_JSON = Pattern.compile("\\s*+[{\\[/]");
    /** A line whose unquoted value starts with a template's mark, as in {@code image: {REGISTRY}/spark}. */
    private static final Pattern TEMPLATE_MARK =
            Pattern.compile(" *+(?:- ++)?(?:[\\w./-]++: ++)?(\\{\\{?\\w++}}?[^\\s']++) *+(?:#.*)?");

    private static final Pattern MISPLACED_SPACE = Pattern.compile("^[ -]*+\u00A0|:\u00A0");
    /** The end of a SnakeYAML message that quotes the user's text, and so is not shown. */
    private static final Pattern QUOTED_TEXT = Pattern.compile("(?s)(, but found|(?<=handle) !).*");

    /** Each one parses the text again. */
    private static final int MOST_REPAIRS = 16;

    private Documents() {}

    /** The documents of a YAML or JSON text, without the empty ones. */
    public static List<Node> parse(String text, Findings findings) throws InvalidManifestException {
        if (!STARTS_LIKE_JSON.matcher(text).lookingAt()) {
            return flatten(yaml(text, findings, MOST_REPAIRS));
        }
        try (JsonParser tokens = JSON.createParser(text)) {
            return flatten(new JsonTokens(tokens, findings).documents());
        } catch (IOException notJson) {
            try {
                // YAML's flow style starts the same way.
                return flatten(yaml(text, findings, 0));
            } catch (InvalidManifestException notYamlEither) {
                throw jsonError(notJson);
            }
        }
    }

    /** The documents of a tree that was parsed elsewhere, under the same limits. */
    public static List<Node> of(JsonNode tree, Findings findings) throws InvalidManifestException {
        try (JsonParser tokens = tree.traverse()) {
            return flatten(new JsonTokens(tokens, findings).documents());
        } catch (IOException e) {
            throw jsonError(e);
        }
    }

    private static List<Node> yaml(String text, Findings findings, int repairs) throws InvalidManifestException {
        try {
            return new YamlParser(text, findings).documents();
        } catch (MarkedYAMLException e) {
            int index = e.getProblemMark().getLine();
            String[] lines = text.split("\r\n|[\r\n]", -1);
            String line = index < lines.length ? lines[index] : "";
            // Such a space makes a key or an indentation into text, which the parser notices there or on the next line.
            for (int i = Math.max(0, index - 1); i <= index && i < lines.length; i++) {
                if (MISPLACED_SPACE.matcher(lines[i]).find()) {
                    throw Limits.unreadable("line " + (i + 1) + " " + YamlParser.NO_BREAK_SPACE, i + 1);
                }
            }
            int column = line.offsetByCodePoints(
                    0, Math.min(e.getProblemMark().getColumn(), line.codePointCount(0, line.length())));
            boolean badEscape = isBadEscape(e, text);
            if (repairs > 0 && badEscape && line.startsWith("\\'", column - 1)) {
                lines[index] = withPlainApostrophes(line, column - 1);
                return yaml(String.join("\n", lines), findings, repairs - 1);
            }
            Matcher mark = TEMPLATE_MARK.matcher(line);
            if (repairs == 0 || !mark.matches()) {
                throw Limits.unreadable(yamlError(e, line, badEscape), index + 1);
            }
            findings.warn(
                    "",
                    "line " + (index + 1) + " has a value that starts with a {MARK} that nothing filled in; it is read"
                            + " as text. For a placeholder write ${MARK}",
                    index + 1);
            lines[index] = line.substring(0, mark.start(1)) + "'" + mark.group(1) + "'";
            return yaml(String.join("\n", lines), findings, repairs - 1);
        } catch (ReaderException e) {
            int line = Encodings.lineAt(text, Math.max(0, text.indexOf(e.getCodePoint())));
            throw Limits.unreadable(
                    "not valid YAML: line %d holds the control character U+%04X".formatted(line, e.getCodePoint()),
                    line);
        } catch (RuntimeException e) {
            // SnakeYAML lets some malformed escapes and directives through as number and index errors.
            throw Limits.unreadable("not valid YAML: check its escapes and directives", 0);
        }
    }

    /** kubectl takes {@code \'} between double quotes, where YAML has no such escape. It mends up to the closing quote. */
    private static String withPlainApostrophes(String line, int start) {
        StringBuilder mended = new StringBuilder(line.substring(0, start));
        int at = start;
        while (at < line.length() && line.charAt(at) != '"') {
            int end = Math.min(line.length(), at + (line.charAt(at) == '\\' ? 2 : 1));
            mended.append(line, line.startsWith("\\'", at) ? at + 1 : at, end);
            at = end;
        }
        return mended + line.substring(at);
    }

    /** Whether the scanner stopped between double quotes, just after a backslash or the letter of a numeric escape. */
    private static boolean isBadEscape(MarkedYAMLException e, String text) {
        if (!(e instanceof ScannerException) || e.getContextMark() == null) {
            return false;
        }
        String scanned = text.substring(
                text.offsetByCodePoints(0, e.getContextMark().getIndex()),
                text.offsetByCodePoints(0, e.getProblemMark().getIndex()));
        return scanned.startsWith("\"") && Stream.of("\\", "\\x", "\\u", "\\U").anyMatch(scanned::endsWith);
    }

    private static String yamlError(MarkedYAMLException e, String line, boolean badEscape) {
        String place = "not valid YAML at line %d, column %d: "
                .formatted(e.getProblemMark().getLine() + 1, e.getProblemMark().getColumn() + 1);
        if (line.substring(0, line.length() - line.stripLeading().length()).contains("\t")) {
            return place + "indent with spaces, not tabs";
        }
        if (badEscape) {
            return place + "a backslash in double quotes starts an escape: double it, or use single quotes";
        }
        return place + QUOTED_TEXT.matcher(String.valueOf(e.getProblem())).replaceFirst("")
                + "; check the indentation, and quote values that hold \": \" or start with a symbol";
    }

    private static InvalidManifestException jsonError(IOException e) {
        JsonLocation at = e instanceof JsonProcessingException processing ? processing.getLocation() : null;
        if (at == null) {
            return Limits.unreadable("not valid JSON", 0);
        }
        String cure = e instanceof JsonEOFException
                ? "the text ends before all quotes and brackets are closed"
                : "check the commas, quotes and brackets";
        return Limits.unreadable(
                "not valid JSON at line %d, column %d: %s".formatted(at.getLineNr(), at.getColumnNr(), cure),
                at.getLineNr());
    }

    private static List<Node> flatten(List<Node> documents) {
        List<Node> flat = new ArrayList<>();
        for (Node document : documents) {
            Node content =
                    document instanceof Node.Mapping list && list.text("kind").endsWith("List")
                            ? list.entries().getOrDefault("items", document)
                            : document;
            if (content instanceof Node.Sequence several) {
                flat.addAll(flatten(several.items()));
            } else if (!(content instanceof Node.Nothing)) {
                flat.add(content);
            }
        }
        return flat;
    }
}
