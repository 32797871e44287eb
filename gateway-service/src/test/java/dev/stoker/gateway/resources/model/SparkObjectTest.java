package dev.stoker.gateway.resources.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.Request;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.Given;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkObjectTest {
    private static final Given.ObjectFixture OBJECT = Given.object(ApiGroup.APACHE);

    @Test
    void aSubmissionHoldsWhatTheUserWroteUnderAnIdThatNamesItsGeneration() {
        Request.SubmitRequested request = OBJECT.edited("{'jars':'a.jar'}")
                .metadata("{'labels':{'a':'b'},'finalizers':['x/y'],'annotations':{'note':'n','stoker.dev/claim':'c',"
                        + "'kubectl.kubernetes.io/last-applied-configuration':'a copy with secrets'}}")
                .status("{'currentState':{}}")
                .get()
                .submission("unique", 2, null);

        assertThat(request.requestId()).isEqualTo("uid-1/2/unique");
        assertThat(request.resource()).isEqualTo(new ResourceRef("spark.apache.org", "uid-1", 2));
        assertThat(request.manifest()).isEqualTo(Given.json("""
                {'apiVersion':'spark.apache.org/v1','kind':'SparkApplication',
                 'metadata':{'namespace':'team','name':'etl','labels':{'a':'b'},'annotations':{'note':'n'}},
                 'spec':{'mainClass':'Etl','jars':'a.jar'}}
                """));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'timeToLiveSeconds':90}                                 | PT1M30S
            {'timeToLiveSeconds':'90'}                               | PT1M30S
            {'timeToLiveSeconds':-5}                                 | PT0S
            {'timeToLiveSeconds':'soon'}                             |
            {'timeToLiveSeconds':999999999999999999}                 |
            {'applicationTolerations':{'ttlAfterStopMillis':1500}}   | PT1.5S
            {'applicationTolerations':{'ttlAfterStopMillis':-1}}     |
            """)
    void theTtlIsReadAsEachOperatorDoes(String spec, Duration ttl) {
        assertThat(OBJECT.spec(spec).get().spec().ttl().orElse(null)).isEqualTo(ttl);
    }

    @Test
    void theDigestIgnoresFieldOrderTtlAndSuspend() {
        String digest = OBJECT.spec("{'a':1,'b':2}").get().spec().digest();

        assertThat(OBJECT.spec("{'b':2,'suspend':true,'applicationTolerations':{'ttlAfterStopMillis':1},'a':1}")
                        .get()
                        .spec()
                        .digest())
                .isEqualTo(digest);
        assertThat(OBJECT.spec("{'a':1,'b':3}").get().spec().digest()).isNotEqualTo(digest);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'a':1}                             | {'a':1,'mode':'cluster','driver':{},'executor':{}} | true
            {'mode':'cluster','executor':null}  | {'mode':'cluster','driver':{},'executor':{}}       | true
            {'mode':'cluster','driver':{}}      | {}                                                 | true
            {'a':1}                             | {'a':2,'mode':'cluster','driver':{},'executor':{}} | false
            {'mode':'client'}                   | {'mode':'cluster','driver':{},'executor':{}}       | false
            {'executor':{'instances':2}}        | {'mode':'cluster','driver':{},'executor':{}}       | false
            {}                                  | {'mode':'cluster','driver':{},'executor':{'a':1}}  | false
            """)
    void theDefaultsOfACrdComeAndGoWithoutChangingASpec(String claimed, String now, boolean same) {
        String digest = new SparkObjectSpec(Given.json(claimed)).digest();

        assertThat(new SparkObjectSpec(Given.json(now)).matches(digest)).isEqualTo(same);
    }

    @Test
    void aClaimIsReadBackAndAMangledOneIsNone() {
        assertThat(OBJECT.claimed(ClaimAnnotation.Disposition.INHERITED).get().claim())
                .contains(OBJECT.get().claimed(ClaimAnnotation.Disposition.INHERITED));
        assertThat(OBJECT.metadata("{'annotations':{'stoker.dev/claim':'accepted/uid-1/x/y'}}")
                        .get()
                        .claim())
                .isEmpty();
    }

    @Test
    void aReplacedObjectKeepsItsClaimAndANewOneOfItsNameDoesNot() {
        SparkObject earlier =
                OBJECT.claimed(ClaimAnnotation.Disposition.REFUSED).get();

        assertThat(OBJECT.edited("{'a':1}").get().keepingClaimOf(earlier).claim())
                .isEqualTo(earlier.claim());
        assertThat(OBJECT.get().keepingClaimOf(earlier).installation()).contains("stoker");
        assertThat(OBJECT.metadata("{'uid':'uid-2'}")
                        .get()
                        .keepingClaimOf(earlier)
                        .claim())
                .isEmpty();
    }
}
