package dev.stoker.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.gateway.problem.ProblemException;
import io.vertx.core.MultiMap;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteCheckTest {

    private static boolean passes(SiteCheck check, String method, String host, String origin, String site) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap().add("Host", host);
        if (origin != null) {
            headers.add("Origin", origin);
        }
        if (site != null) {
            headers.add("Sec-Fetch-Site", site);
        }
        try {
            check.check(method, headers);
            return true;
        } catch (ProblemException refused) {
            return false;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "POST, 127.0.0.1:8080,       ,                            ,            true",
        "POST, [::1]:8080,           http://[::1]:8080,           ,            true",
        "POST, LOCALHOST:8080,       http://localhost:8080,       same-origin, true",
        "POST, stoker.example,       https://stoker.example,      ,            true",
        "POST, 10.0.0.7:8080,        https://stoker.example,      same-origin, true",
        "GET,  localhost:8080,       https://other.example,       cross-site,  true",
        "POST, localhost:8080,       https://other.example,       ,            false",
        "POST, localhost:8080,       http://localhost:3000,       ,            false",
        "PUT,  localhost:8080,       http://localhost:3000,       same-site,   false",
        "POST, localhost:8080,       null,                        ,            false",
        "POST, rebound.example:8080, http://rebound.example:8080, same-origin, false",
        "GET,  rebound.example:8080, ,                            ,            false",
        "GET,  127.0.0.1.example,    ,                            ,            false"
    })
    void withoutLoginOnlyOurOwnPagesAndPlainClientsPass(
            String method, String host, String origin, String site, boolean expected) {
        assertThat(passes(new SiteCheck(Set.of("Stoker.example:443"), false), method, host, origin, site))
                .isEqualTo(expected);
    }

    @Test
    void withLoginAnyHostPassesUnlessSomeAreListed() {
        assertThat(passes(new SiteCheck(Set.of(), true), "GET", "any.example", null, null))
                .isTrue();
        assertThat(passes(new SiteCheck(Set.of(), false), "GET", "any.example", null, null))
                .isFalse();
        assertThat(passes(new SiteCheck(Set.of("stoker.example"), true), "GET", "any.example", null, null))
                .isFalse();
    }
}
