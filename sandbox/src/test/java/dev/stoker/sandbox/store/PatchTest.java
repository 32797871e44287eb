package dev.stoker.sandbox.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.api.Test;

class PatchTest {
    private static final String ORIGINAL = "a: 1\nconditions: [{type: A, status: x}, {type: B, status: x}]";
    private final ObjectNode object = ObjectJson.asObject(ObjectJson.parse(ORIGINAL));

    @Test
    void aMergePatchReplacesListsAndRemovesNulls() {
        assertThat(patched(Patch.MERGE, "a: null\nconditions: [{type: C}]"))
                .isEqualTo(ObjectJson.parse("conditions: [{type: C}]"));
    }

    @Test
    void aStrategicPatchMergesListsByTheirKey() {
        String patch =
                "$setElementOrder/conditions: []\nconditions: [{type: A, $patch: delete}, {type: B, more: z}, {type: C}]";
        assertThat(patched(Patch.STRATEGIC, patch))
                .isEqualTo(ObjectJson.parse("a: 1\nconditions: [{type: B, status: x, more: z}, {type: C}]"));
    }

    @Test
    void aJsonPatchWhoseTestFailsIsRefused() {
        String patch = "[{\"op\":\"test\",\"path\":\"/a\",\"value\":%d},{\"op\":\"remove\",\"path\":\"/conditions\"}]";
        assertThat(patched(Patch.JSON, patch.replace("%d", "1"))).isEqualTo(ObjectJson.parse("a: 1"));
        assertThatThrownBy(() -> patched(Patch.JSON, patch.replace("%d", "2"))).isInstanceOf(ApiException.class);
    }

    private JsonNode patched(Patch kind, String patch) {
        JsonNode result = kind.apply(object, ObjectJson.parse(patch));
        assertThat(object).isEqualTo(ObjectJson.parse(ORIGINAL));
        return result;
    }
}
