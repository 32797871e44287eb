package dev.stoker.spec;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;
import com.fasterxml.jackson.annotation.JsonProperty;

/** The family of manifest that an application was written in. */
public enum Format {
    /** Also what a format of a later release reads as, so that its applications stay in sight. */
    @JsonEnumDefaultValue
    @JsonProperty("kubeflow")
    KUBEFLOW,
    @JsonProperty("apache")
    APACHE,
    @JsonProperty("watsonx")
    WATSONX
}
