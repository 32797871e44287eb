package dev.stoker.spec.document;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.stoker.spec.InvalidManifestException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds nodes from Jackson's tokens, which come from a text or from a tree that was parsed already. */
final class JsonTokens {
    private final JsonParser tokens;
    private final Findings findings;
    /** No more than the bytes of the most compact JSON for the tokens so far. */
    private long size;

    JsonTokens(JsonParser tokens, Findings findings) {
        this.tokens = tokens;
        this.findings = findings;
    }

    List<Node> documents() throws IOException, InvalidManifestException {
        List<Node> documents = new ArrayList<>();
        while (tokens.nextToken() != null) {
            documents.add(node(FieldPath.ROOT, 1, line()));
        }
        return documents;
    }

    private Node node(FieldPath path, int depth, int line) throws IOException, InvalidManifestException {
        JsonToken token = tokens.currentToken();
        if (token.isStructStart()) {
            Limits.checkDepth(depth, line);
            charge(2);
            return token == JsonToken.START_OBJECT ? object(path, depth, line) : array(path, depth, line);
        }
        String text = tokens.getText();
        if (text == null || token == JsonToken.VALUE_NULL) {
            charge(4);
            return new Node.Nothing(line);
        }
        boolean quoted = token == JsonToken.VALUE_STRING;
        charge(text.length() + (quoted ? 2 : 0));
        return new Node.Scalar(text, !quoted, line);
    }

    private Node object(FieldPath path, int depth, int line) throws IOException, InvalidManifestException {
        Map<String, Node> entries = new LinkedHashMap<>();
        for (String key = tokens.nextFieldName(); key != null; key = tokens.nextFieldName()) {
            int keyLine = line();
            charge(key.length() + 3);
            tokens.nextToken();
            FieldPath next = path.child(key);
            next.put(entries, key, node(next, depth + 1, keyLine), findings);
        }
        return new Node.Mapping(entries, line);
    }

    private Node array(FieldPath path, int depth, int line) throws IOException, InvalidManifestException {
        List<Node> items = new ArrayList<>();
        while (tokens.nextToken() != JsonToken.END_ARRAY) {
            items.add(node(path.child(items.size()), depth + 1, line()));
        }
        return new Node.Sequence(items, line);
    }

    private void charge(int bytes) throws InvalidManifestException {
        size += bytes;
        Limits.checkSize(size);
    }

    private int line() {
        return Math.max(0, tokens.currentTokenLocation().getLineNr());
    }
}
