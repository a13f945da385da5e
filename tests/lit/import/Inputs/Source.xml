<?xml version="1.0" encoding="UTF-8"?>
<SimEntity name="Source" package="shop" extend="SimEntityBase" description="Makes jobs for the café">
  <Parameter name="gap" type="simkit.random.RandomVariate"/>
  <StateVariable name="made" type="int"/>
  <Event name="Run">
    <StateTransition state="made"><Assignment value="0"/></StateTransition>
    <Schedule event="Make" delay="gap.generate()"><EdgeParameter value="new simkit.Entity()"/></Schedule>
  </Event>
  <Event name="Make">
    <Argument name="job" type="simkit.Entity"/>
    <Schedule event="Make" delay="gap.generate()" condition="made &lt; 3">
      <EdgeParameter value="new Entity()"/>
    </Schedule>
    <StateTransition state="made"><Assignment value="made + 1"/></StateTransition>
  </Event>
</SimEntity>
