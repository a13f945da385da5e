<?xml version="1.0" encoding="UTF-8"?>
<SimEntity name="Counter" package="shop">
  <Parameter name="service" type="double"/>
  <Parameter name="patience" type="double"/>
  <StateVariable name="queue" type="java.util.LinkedList&lt;simkit.Entity&gt;" description="who waits"/>
  <StateVariable name="busy" type="boolean"/>
  <StateVariable name="wait" type="double"/>
  <Event name="Run">
    <StateTransition state="queue"><Operation method="clear()"/></StateTransition>
    <StateTransition state="busy"><Assignment value="false"/></StateTransition>
    <StateTransition state="wait"><Assignment value="Double.NaN"/></StateTransition>
  </Event>
  <Event name="Join">
    <Argument name="job" type="Entity"/>
    <StateTransition state="queue"><Operation method="add(job)"/></StateTransition>
    <Schedule event="Renege" delay="patience"><EdgeParameter value="job"/></Schedule>
    <Schedule event="Start" condition="!busy" priority="HIGH"/>
    <SourceCodeBlock language="Java">job.stampTime();</SourceCodeBlock>
  </Event>
  <Event name="Start">
    <LocalVariable name="job" type="Entity" value="null"/>
    <StateTransition state="queue">
      <LocalVariableAssignment value="job"/>
      <Operation method="removeFirst()"/>
    </StateTransition>
    <StateTransition state="wait"><Assignment value="job.getElapsedTime()"/></StateTransition>
    <StateTransition state="busy"><Assignment value="true"/></StateTransition>
    <Cancel event="Renege"><EdgeParameter value="job"/></Cancel>
    <Schedule event="Finish" delay="getService()"/>
  </Event>
  <Event name="Finish">
    <StateTransition state="busy"><Assignment value="false"/></StateTransition>
    <Schedule event="Start" condition="!queue.isEmpty()" priority="10.0"/>
  </Event>
  <Event name="Renege">
    <Argument name="job" type="Entity"/>
    <StateTransition state="queue"><Operation method="remove(job)"/></StateTransition>
  </Event>
</SimEntity>
