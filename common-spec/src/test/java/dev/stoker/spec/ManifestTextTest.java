package dev.stoker.spec;

import static dev.stoker.spec.Manifests.apache;
import static dev.stoker.spec.Manifests.kubeflow;
import static dev.stoker.spec.Manifests.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import org.junit.jupiter.api.Test;

class ManifestTextTest {

    @Test
    void eachDocumentComesWithItsFirstLineAndOtherKindsAreMarked() {
        String file =
                "# two\n---\n" + kubeflow("") + "--- # next\nkind: Secret\nmetadata: {name: s}\n---\n\n---\n: [\n";

        assertThat(ManifestText.split(file))
                .extracting(ManifestText.Document::firstLine, ManifestText.Document::otherKind)
                .containsExactly(tuple(1, null), tuple(9, "Secret s"), tuple(14, null));
    }

    @Test
    void dashesInsideAValueDoNotSplit() {
        String file = kubeflow("arguments:\n- |\n  a\n  ---\n  b");

        assertThat(ManifestText.split(file))
                .extracting(ManifestText.Document::text)
                .containsExactly(file);
    }

    @Test
    void theItemsOfAListEachReadAsTheyWouldAlone() {
        String one = kubeflow("sparkVersion: 3.10");
        String list =
                "kind: List\nitems:\n-\n" + one.indent(2) + "-\n" + apache("").indent(2);

        assertThat(ManifestText.split(list))
                .map(document -> read(document.text()).spec())
                .containsExactly(read(one).spec(), read(apache("")).spec());
    }
}
