package dev.stoker.gateway.access;

import dev.stoker.connectors.kubernetes.ApiCalls;
import io.fabric8.kubernetes.api.model.authentication.TokenReviewBuilder;
import io.fabric8.kubernetes.api.model.authentication.TokenReviewStatus;
import io.fabric8.kubernetes.api.model.authentication.UserInfo;
import io.fabric8.kubernetes.api.model.authorization.v1.SubjectAccessReview;
import io.fabric8.kubernetes.api.model.authorization.v1.SubjectAccessReviewBuilder;
import io.fabric8.kubernetes.api.model.authorization.v1.SubjectAccessReviewStatus;
import io.fabric8.kubernetes.client.KubernetesClient;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks the API server by TokenReview and SubjectAccessReview. Both calls block, and throw where it gave no verdict. */
@Singleton
class KubernetesReviews {

    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    /**
     * May this caller do this?
     *
     * @param namespace absent: in all of them
     * @param name absent: to any object
     */
    record AccessQuestion(
            Caller caller,
            String verb,
            String group,
            String resource,
            @Nullable String subresource,
            @Nullable String namespace,
            @Nullable String name) {

        /** As {@code kubectl auth can-i} takes it, such as {@code get pods/log}. */
        String describe() {
            return verb + " " + resource + (group.isEmpty() ? "" : "." + group)
                    + (subresource == null ? "" : "/" + subresource);
        }
    }

    private final KubernetesClient client;
    private final List<String> audiences;

    KubernetesReviews(KubernetesClient client, AuthConfig config) {
        // A caller is waiting, and is better served by a quick 503 than by the client's ten retries.
        this.client = ApiCalls.withoutRetries(client, TIMEOUT);
        this.audiences = config.audiences().orElse(List.of());
    }

    /** Empty for a token that Kubernetes does not accept. */
    Optional<Caller> authenticate(String token) {
        TokenReviewStatus status = client.tokenReviews()
                .create(new TokenReviewBuilder()
                        .withNewSpec()
                        .withToken(token)
                        .withAudiences(audiences)
                        .endSpec()
                        .build())
                .getStatus();
        if (status == null || !Boolean.TRUE.equals(status.getAuthenticated())) {
            return Optional.empty();
        }
        // An authenticator that knows nothing of audiences accepts the token and names none of ours.
        if (!audiences.isEmpty() && Collections.disjoint(audiences, status.getAudiences())) {
            return Optional.empty();
        }
        UserInfo user = status.getUser();
        return Optional.of(new Caller(user.getUsername(), user.getUid(), user.getGroups(), user.getExtra()));
    }

    boolean authorize(AccessQuestion question) {
        SubjectAccessReview review = new SubjectAccessReviewBuilder()
                .withNewSpec()
                .withUser(question.caller().user())
                .withUid(question.caller().uid())
                .withGroups(question.caller().groups())
                .withExtra(question.caller().extra())
                .withNewResourceAttributes()
                .withVerb(question.verb())
                .withGroup(question.group())
                .withResource(question.resource())
                .withSubresource(question.subresource())
                .withNamespace(question.namespace())
                .withName(question.name())
                .endResourceAttributes()
                .endSpec()
                .build();
        SubjectAccessReviewStatus status =
                client.authorization().v1().subjectAccessReview().create(review).getStatus();
        return status != null && Boolean.TRUE.equals(status.getAllowed());
    }
}
