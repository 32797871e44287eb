package dev.stoker.spec.draft;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.spec.Format;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Manifests;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Workload.Language;
import dev.stoker.spec.document.Documents;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import org.junit.jupiter.api.Test;

class DraftTest {
    @Test
    void aNewFormatNeedsToReadNoMoreThanANameAndAProgram() throws InvalidManifestException {
        Findings findings = new Findings();
        Node document = Documents.parse("job: etl\nrun: /etl.py", findings).get(0);

        Reading reading = Draft.read(document, new Smallest(), ReaderSettings.DEFAULT, Manifests.OPTIONS, findings);

        assertThat(reading.warnings()).isEmpty();
        assertThat(reading.spec().name()).isEqualTo("etl");
        assertThat(reading.spec().workload().conf()).containsEntry(Settings.IMAGE, ReaderSettings.DEFAULT_IMAGE);
    }

    private static final class Smallest implements ManifestFormat {
        @Override
        public Format format() {
            return Format.WATSONX;
        }

        @Override
        public boolean claims(Node.Mapping document) {
            return document.entries().containsKey("job");
        }

        @Override
        public boolean read(Field document, Draft draft) {
            draft.identity().readNamespace(null);
            draft.identity().readName(document.get("job"));
            Field file = document.get("run");
            draft.program(Program.of(file.word(), file, Language.JVM, document.get("class"), document.get("args")));
            return true;
        }
    }
}
