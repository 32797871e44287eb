package dev.stoker.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.testing.PublicApi;
import org.junit.jupiter.api.Test;

class PublicApiTest {
    @Test
    void aProgramCompiledAgainstAReleaseStillLinks() throws Exception {
        assertThat(PublicApi.lostSinceRelease()).isEmpty();
    }
}
