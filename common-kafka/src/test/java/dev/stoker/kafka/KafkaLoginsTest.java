package dev.stoker.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.sts.StsClient;

class KafkaLoginsTest {
    private static final Map<String, Object> OAUTH = Map.of(
            "sasl.oauthbearer.token.endpoint.url", "https://issuer.test/token",
            "sasl.oauthbearer.assertion.file", "/run/assertion",
            "sasl.oauthbearer.assertion.template.file", "/run/template",
            "other.url", "https://other.test");

    private final Properties system = new Properties();

    @Test
    void theUrlAndFilesOfTheOAuthSettingsAreAllowed() {
        OAuthAllowList.allow(OAUTH, system);

        assertThat(system)
                .containsOnly(
                        Map.entry(OAuthAllowList.URLS, "https://issuer.test/token"),
                        Map.entry(OAuthAllowList.FILES, "/run/assertion,/run/template"));
    }

    @Test
    void theAdministratorsOwnListStays() {
        system.setProperty(OAuthAllowList.URLS, "https://own.test");

        OAuthAllowList.allow(OAUTH, system);

        assertThat(system).containsEntry(OAuthAllowList.URLS, "https://own.test");
    }

    /** A role is assumed through this client. Building it finds its HTTP library, and calls nothing. */
    @Test
    void awsFindsAnHttpClientInPlaceOfThoseThatAreLeftOut() {
        try (StsClient sts = StsClient.builder()
                .region(Region.US_EAST_1)
                .defaultsMode(DefaultsMode.STANDARD)
                .overrideConfiguration(
                        own -> own.defaultProfileFile(ProfileFile.aggregator().build()))
                .endpointOverride(URI.create("http://127.0.0.1:1"))
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("made", "up")))
                .build()) {
            assertThat(sts.serviceName()).isEqualTo("sts");
        }
    }
}
