package dev.stoker.gateway.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered;
import dev.stoker.spec.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The warnings of a write's response, which has each twice: as text in {@code warnings}, and in {@code warningDetails}. */
public final class Warnings {

    private Warnings() {}

    /**
     * Those that the application has, and then those of gc's answer. A status keeps only their text, as does an answer of
     * an earlier release, so each takes field and line from the finding that reads the same.
     *
     * @param found by the gateway's own reading of the manifest
     */
    public static List<Fault> of(List<String> stored, RequestAnswered answer, List<Fault> found) {
        Map<String, Fault> details = new HashMap<>();
        answer.warningDetails().forEach(warning -> details.putIfAbsent(warning.describe(), warning));
        found.forEach(warning -> details.putIfAbsent(warning.describe(), warning));
        List<String> texts = new ArrayList<>(stored);
        texts.addAll(answer.warnings());
        return texts.stream()
                .distinct()
                .map(text -> details.getOrDefault(text, new Fault("", text, null)))
                .toList();
    }

    public static ObjectNode put(ObjectNode document, List<Fault> warnings) {
        document.set("warnings", RecordJson.mapper().valueToTree(Fault.describeAll(warnings)));
        return document.set("warningDetails", RecordJson.mapper().valueToTree(warnings));
    }
}
