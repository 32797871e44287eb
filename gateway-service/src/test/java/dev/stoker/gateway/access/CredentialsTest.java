package dev.stoker.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.gateway.testing.Client;
import dev.stoker.gateway.testing.Client.Reply;
import dev.stoker.gateway.testing.FakeKubernetes;
import dev.stoker.gateway.testing.GatewayFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class CredentialsTest extends GatewayFixture {

    private static String encoded(String pair) {
        return Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    }

    private Reply list(Client client, String authorization) {
        return client.with("Authorization", authorization).get(APPLICATIONS + "?namespace=" + namespace);
    }

    @ParameterizedTest
    @ValueSource(strings = {"anna:%s", ":%s", "zoë:%s\n", "anna:%s\r\n"})
    void theKeyOfAZenApiKeyIsTheToken(String pair) {
        String key = encoded(pair.formatted(kubernetes.member(namespace)));

        list(stranger, "ZenApiKey " + key).json(200);
        list(stranger, "zenapikey  " + key.substring(0, 4) + " " + key.substring(4))
                .json(200);
    }

    @Test
    void theUsersNameGrantsNothing() {
        list(stranger, "ZenApiKey " + encoded(FakeKubernetes.ADMIN + ":" + kubernetes.member("elsewhere")))
                .problem(403);
        list(stranger, "ZenApiKey " + encoded(FakeKubernetes.ADMIN + ":unknown"))
                .problem(401);
    }

    @ParameterizedTest
    @CsvSource({
        "false,anna:hunter22,is not base64",
        "false,'',has no colon",
        "true,hunter22,has no colon",
        "true,hunter22:,has an empty key",
        "true,anna:hunter22 é,characters that no token has",
        "true,system:serviceaccount:a:b:hunter22,name with colons"
    })
    void aMalformedOneIsRefusedWithoutBeingQuotedEvenBesideAGoodCookie(boolean encode, String pair, String fault) {
        Client signedIn = stranger.with("Cookie", AccessControl.COOKIE + "=" + FakeKubernetes.ADMIN);

        Reply reply = list(signedIn, "ZenApiKey " + (encode ? encoded(pair) : pair));

        assertThat(reply.problem(401).get("detail").asText()).contains(fault, "USER:TOKEN");
        assertThat(reply.body()).doesNotContain("hunter22");
    }
}
